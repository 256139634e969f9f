import { MONO, SANS } from './svg'

/** The light theme, under the names of the workbench's own variables. */
const ON_PAPER = {
  surface: '#ffffff',
  'surface-sunken': '#f1f3f6',
  text: '#1a1f2b',
  'text-muted': '#586174',
  line: '#a3abba',
  accent: '#3a4fc4',
  'accent-soft': '#edf0fe',
  'accent-solid': '#3a4fc4',
  'on-solid': '#ffffff',
  unsafe: '#b92d1f',
  'unsafe-soft': '#fdeeeb',
  unknown: '#8a5700',
  'unknown-soft': '#fdf3dd',
  'band-critical': '#d33a2a',
  'band-high': '#ee8435',
  'band-medium': '#e3bb32',
  'band-low': '#6f93cf',
  font: SANS,
  'font-mono': MONO,
}

export type Token = keyof typeof ON_PAPER
export type Theme = (token: Token) => string

/** A picture that `isOnScreen` takes its colours from the workbench's theme. */
export function themeFor(isOnScreen: boolean): Theme {
  return (token) => (isOnScreen ? `var(--${token})` : ON_PAPER[token])
}
