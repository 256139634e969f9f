import { expect, test } from 'vitest'
import { Writers } from '../../../../src/main/analysis/graph/writers'
import { openArbac } from '../../../../src/main/families/arbac/open'
import { suppliedIndex, withCommands } from '../../../../src/shared/model/command-index'
import { tableOf } from '../../../../src/shared/model/lookup'
import { ARBAC_ENCODINGS, arbac } from '../../../support/generators/arbac'

const KEYWORDS = `Roles Boss Clerk Guest Vault Ghost;
Users ann bob;
UA <ann,Boss>;
CR <Boss,Clerk> <FALSE,Guest> <Ghost,Vault>;
CA <Boss,TRUE,Clerk> <Boss,NEW,Guest> <Boss,FALSE,Ghost> <FALSE,TRUE,Ghost>
   <Clerk,Guest & -Boss,Vault> <Boss,Ghost,Vault>;
SPEC Vault;`

const TEXTS = [
  ['keywords', KEYWORDS],
  ...ARBAC_ENCODINGS.map((encoding) => [encoding, arbac({ encoding, roles: 200, safe: true })]),
]

/** For every row that could be asked about, the commands that might add and remove it. */
function answers(model, sift) {
  const writers = new Writers(model, sift)
  const roles = new Set(model.commands.map(({ name }) => name.slice(name.indexOf('_') + 1, name.lastIndexOf('_'))))
  return model.components.flatMap((component) => {
    const table = tableOf(component)
    const patterns = table.columns.length === 1 ? [[undefined]] : [undefined, ...roles].map((role) => [undefined, role])
    return patterns.flatMap((pattern) =>
      [true, false].map((positive) => ({
        asked: [component.name, pattern, positive],
        commands: writers
          .of(table, pattern, positive)
          .map(({ name }) => name)
          .sort(),
        level: writers.level(table, pattern),
      })),
    )
  })
}

test.for(TEXTS)("the importer's index says what the commands themselves do: %s", ([, text]) => {
  const model = openArbac({ name: 'roles.arbac', text }).model()
  const plain = withCommands(model, model.commands)
  expect([suppliedIndex(model) !== undefined, suppliedIndex(plain)]).toEqual([true, undefined])
  for (const sift of [false, true]) expect(answers(model, sift)).toEqual(answers(plain, sift))
})

test('sifting leaves out the rules that need a role that nobody can get', () => {
  const model = openArbac({ name: 'roles.arbac', text: KEYWORDS }).model()
  const givers = (sift) => answers(model, sift).find(({ asked }) => asked[1][1] === 'Vault' && asked[2]).commands
  expect(givers(false)).toEqual(['assign_Vault_5', 'assign_Vault_6'])
  expect(givers(true)).toEqual(['assign_Vault_5'])
})
