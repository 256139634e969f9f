import { type BrowserWindow, type ContextMenuParams, Menu, type MenuItemConstructorOptions } from 'electron'

/** Electron has no context menu of its own. */
export function showContextMenu(window: BrowserWindow, { isEditable, editFlags }: ContextMenuParams): void {
  const copy = { role: 'copy', enabled: editFlags.canCopy } as const
  const forFields: MenuItemConstructorOptions[] = [
    { role: 'cut', enabled: editFlags.canCut },
    copy,
    { role: 'paste', enabled: editFlags.canPaste },
    { type: 'separator' },
    { role: 'selectAll', enabled: editFlags.canSelectAll },
  ]
  if (isEditable || editFlags.canCopy) Menu.buildFromTemplate(isEditable ? forFields : [copy]).popup({ window })
}
