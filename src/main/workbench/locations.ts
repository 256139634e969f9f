import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Found by looking upwards, since this code runs from src/ in tests and from any chunk of out/ when built. */
function findPackageRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder
  if (dirname(folder) === folder) throw new Error('Leakpath cannot find its own package.json')
  return findPackageRoot(dirname(folder))
}

const root = findPackageRoot(__dirname)

export const locations = {
  root,
  resources: join(root, 'resources'),
  worker: join(root, 'out/main/worker.js'),
  watchdog: join(root, 'out/main/watchdog.js'),
  preload: join(root, 'out/preload/preload.js'),
  renderer: join(root, 'out/renderer'),
}
