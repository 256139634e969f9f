import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { ROOT } from '../support/needs'

const FORBIDDEN = [
  ['shared/model', 'node:fs'],
  ['shared/model', '../../main/analysis/engine'],
  ['shared/model', 'react'],
  ['renderer/home', '../../main/store/database'],
  ['renderer/home', 'node:fs'],
  ['renderer/home', 'electron'],
  ['main/analysis', '../families/policy'],
  ['main/families', '../analysis/engine'],
  ['main/store', '../workbench/answer'],
  ['main/store', '../families/policy'],
  ['main/input', '../families/policy'],
  ['main/families', '../operations/answer'],
  ['main/operations', '../store/database'],
  ['main/operations', '../workbench/workbench'],
  ['main/workbench', '../analysis/engine'],
  ['main/workbench', '../hosts/launch'],
  ['main/workbench', 'electron'],
  ['main/hosts/cli', '../../analysis/engine'],
  ['main/hosts/cli', 'electron'],
  ['main/hosts/electron', '../../store/database'],
]

const ALLOWED = [
  ['renderer/home', '../../shared/api/result'],
  ['main/analysis', '../../shared/model/model'],
  ['main/store', '../../shared/families/family'],
  ['main/operations', '../analysis/engine'],
  ['main/hosts/cli', '../../workbench/answer'],
  ['main/hosts/electron', 'electron'],
]

test('the linter rejects exactly the imports that point the wrong way', () => {
  const root = scratchFolder()
  const { vcs: _, $schema: __, ...rules } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'))
  writeFileSync(join(root, 'biome.json'), JSON.stringify(rules))
  const imports = [...FORBIDDEN, ...ALLOWED]
  imports.forEach(([folder, target], index) => {
    const path = join(root, 'src', folder, `probe${index}.ts`)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, `import { thing } from '${target}'\n\nexport const other = thing\n`)
  })
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome')
  const { stdout } = spawnSync(
    process.execPath,
    [biome, 'lint', '--reporter=github', '--max-diagnostics=none', 'src'],
    {
      cwd: root,
      encoding: 'utf8',
    },
  )
  const rejected = (index) =>
    new RegExp(`^::error .*(RestrictedImports|NodejsModules).*probe${index}\\.ts`, 'm').test(stdout)
  expect(imports.filter((_, index) => rejected(index))).toEqual(FORBIDDEN)
})
