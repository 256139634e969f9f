import { familyOf } from '../../shared/families'
import type { PolicyKind } from '../../shared/families/family'
import { plural } from '../../shared/reports/words'

export function kindName(kind: PolicyKind): string {
  return familyOf(kind).words.name
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.max(1, Math.round(milliseconds))} ms`
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`
  const seconds = Math.round(milliseconds / 1000)
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return plural(bytes, 'byte')
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}

export function formatTime(time: number): string {
  const date = new Date(time)
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric'
  return date.toLocaleString(undefined, { year, month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit' })
}

/** `witnessLength` as "Witness length". */
export function formatKey(key: string): string {
  const words = key.replace(/([a-z])([A-Z])(?=[a-z])/g, (_match, end, start) => `${end} ${start.toLowerCase()}`)
  return words.charAt(0).toUpperCase() + words.slice(1)
}
