import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { ROOT } from '../support/needs'
import type { Build } from './settings'

const RELEASE = '314185b'

function hasCommit(revision: string) {
  const args = ['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`]
  return spawnSync('git', args, { cwd: ROOT }).status === 0
}

/** `against` is a built folder, a commit, or `none`. A commit is built in `folder`, with this clone's packages. */
export function earlierBuild(against: string | undefined, folder: string): Build | undefined {
  if (against === 'none' || (against === undefined && !hasCommit(RELEASE))) return undefined
  const name = against ?? RELEASE
  if (existsSync(join(name, 'out/main/cli.js'))) return { name, root: resolve(name) }
  if (!hasCommit(name)) throw new Error(`--against takes a commit, a built folder or "none", and ${name} is neither.`)
  console.error(`Building ${name}…`)
  const [root, archive] = [join(folder, 'earlier'), join(folder, 'earlier.tar')]
  mkdirSync(root)
  execFileSync('git', ['archive', '--output', archive, name], { cwd: ROOT })
  execFileSync('tar', ['-xf', archive, '-C', root])
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'))
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: root, stdio: ['ignore', 2, 2] })
  return { name, root }
}
