// Opening a folder makes files that are kept with the user's own, so that a project opens the same anywhere.

import { NOTES_FILE } from './reading-notes'

/** Says how the other files of its folder go together. It is hidden, so that no shell pattern picks up a planted one. */
export const LAYOUT_FILE = '.leakpath-layout'

const RENDERED = / \(rendered( for .*)?\)$/s

/** The name for what is made of the file at `path`. `purpose` tells several renderings of one file apart. */
export function renderedName(path: string, purpose?: string): string {
  return `${path} (rendered${purpose === undefined ? '' : ` for ${purpose}`})`
}

/** The user's file that this one was rendered from, or else its own name. */
export function originOf(name: string): string {
  return name.replace(RENDERED, '')
}

export function isLayout(name: string): boolean {
  return name.split('/').at(-1) === LAYOUT_FILE
}

export function isMadeFile(name: string): boolean {
  return name.split('/').at(-1) === NOTES_FILE || isLayout(name) || RENDERED.test(name)
}
