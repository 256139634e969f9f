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
  ['main/analysis/core', '../compile/conditions'],
  ['main/analysis/core', '../../families/policy'],
  ['main/analysis/compile', '../solve/solver'],
  ['main/analysis/graph', '../draw/draw'],
  ['main/analysis/search', '../witness/confirm'],
  ['main/analysis/proofs/induction', '../../strategy/methods'],
  ['main/analysis/strategy', '../analyse'],
  ['main/analysis/datalog', '../graph/cdg'],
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
  ['main/analysis/core', '../../../shared/model/model'],
  ['main/analysis/draw', '../graph/cdg'],
  ['main/analysis/proofs/induction', '../../core/budget'],
  ['main/operations', '../analysis/engine'],
  ['main/hosts/cli', '../../workbench/answer'],
  ['main/hosts/electron', 'electron'],
]

/** What the project's linter says about these files under `src/`, each of which imports one thing. */
function lint(files: [path: string, target: string][]) {
  const root = scratchFolder()
  const { vcs: _, $schema: __, ...rules } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'))
  writeFileSync(join(root, 'biome.json'), JSON.stringify(rules))
  for (const [file, target] of files) {
    const path = join(root, 'src', file)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, `import { thing as other } from '${target}'\n\nexport const thing = other\n`)
  }
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome')
  const args = [biome, 'lint', '--reporter=github', '--max-diagnostics=none', 'src']
  return spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' }).stdout
}

test('the linter rejects exactly the imports that point the wrong way', () => {
  const imports = [...FORBIDDEN, ...ALLOWED]
  const output = lint(imports.map(([folder, target], index) => [`${folder}/probe${index}.ts`, target]))
  const rejected = (index) =>
    new RegExp(`^::error .*(RestrictedImports|NodejsModules).*probe${index}\\.ts`, 'm').test(output)
  expect(imports.filter((_, index) => rejected(index))).toEqual(FORBIDDEN)
})

test.each(['shared/model', 'main/analysis/core', 'main/operations', 'renderer/home'])(
  'it rejects a cycle in %s',
  (folder) => {
    const output = lint([
      [`${folder}/hen.ts`, './egg'],
      [`${folder}/egg.ts`, './hen'],
      [`${folder}/cook.ts`, './egg'],
    ])
    expect(
      ['hen', 'egg', 'cook'].filter((name) => new RegExp(`^::error .*ImportCycles.*/${name}`, 'm').test(output)),
    ).toEqual(['hen', 'egg'])
  },
)
