// better-sqlite3 13 brings its binaries, and says `gypfile: false`. npm leaves that out whenever it writes the lockfile,
// and an install from that lockfile then runs node-gyp, which needs Python and make. This puts it back.
import { readFileSync, writeFileSync } from 'node:fs'

const path = new URL('../package-lock.json', import.meta.url)
const lock = JSON.parse(readFileSync(path, 'utf8'))
const driver = lock.packages['node_modules/better-sqlite3']
if (driver.gypfile !== false) {
  driver.gypfile = false
  writeFileSync(path, `${JSON.stringify(lock, null, 2)}\n`)
}
