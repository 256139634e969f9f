import { expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { edited } from '../../../../src/main/operations/repair/patch'

const TEXT = `# Who may appoint whom
Roles Boss Clerk "Head nurse";
Users ann; Goal Clerk;
UA <ann,Boss>;
CA <Boss, TRUE, Clerk>
   <Boss, -Clerk & Boss, "Head nurse"> ; // the last
`

async function rewritten(change: { remove?: string; add?: string }, text = TEXT) {
  const file = { name: 'a.arbac', bytes: Buffer.from(text) }
  const result = edited(file, (await openPolicy([file])).rewrite(change))
  await openPolicy([result])
  return String(result.bytes)
}

test.for([
  [{ remove: 'CA <Boss,TRUE,Clerk>', add: 'CA <Boss,-Boss,Clerk>' }, '<Boss, TRUE, Clerk>', '<Boss,-Boss,Clerk>'],
  [{ add: 'CA <Clerk,TRUE,Boss>' }, '> ; //', '>\n   <Clerk,TRUE,Boss> ; //'],
  [{ add: 'UA <ann,"Head nurse">' }, '<ann,Boss>', '<ann,Boss> <ann,"Head nurse">'],
  [{ add: 'CR <Boss,Clerk>' }, 'the last\n', 'the last\nCR <Boss,Clerk>;\n'],
  [{ add: 'Users x; CA <Boss,TRUE,Boss>' }, 'Users ann', 'Users ann "x; CA <Boss,TRUE,Boss>"'],
] as const)('%j touches nothing else', async ([change, was, is]) => {
  expect(await rewritten(change)).toBe(TEXT.replace(was, is))
})

test('a rule that is written twice goes from both places', async () => {
  const text = await rewritten(
    { remove: 'CA <Boss,Boss&-Clerk,"Head nurse">' },
    `${TEXT}CA <Boss,Boss&-Clerk,"Head nurse">;`,
  )
  expect(text.match(/Head nurse/g)).toHaveLength(1)
})

test.for([
  [{ add: 'CA <Boss,TRUE,Clerc>' }, 'no role named Clerc'],
  [{ add: 'Roles Boss' }, 'has Boss already'],
  [{ add: 'Roles a"b' }, 'cannot be empty, or have quotes'],
  [{ remove: 'UA <ann,Clerk>' }, 'is not written in a.arbac'],
] as const)('%j is refused', async ([change, reason]) => {
  await expect(rewritten(change)).rejects.toThrow(reason)
})
