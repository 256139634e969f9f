import { withSettings } from '../../../../src/main/input/tables/settings'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import type { TableSettings } from '../../../../src/shared/api/tables'
import { allTables, tableName } from '../../../../src/shared/model/lookup'

export const ROLES = `model Office
@ES static set User = { ann, bob }
@LS static set Role = { Boss, Clerk, Auditor, "Night Shift" }
@LA dynamic relation ua(User, Role)
@AR dynamic relation deputy(User, User)
leak both { exists u: User | (u, Clerk) in ua and (u, Auditor) in ua }
`

export const MATRIX = `model Files
@AR static set R = { own, read, write }
@ES dynamic set O = { report }
@ES dynamic set S within O = { ann }
@AR dynamic map acm(S, O) -> set R
leak l { false }
`

export const ARBAC = `Roles Boss Clerk Auditor Vault;
Users ann;
UA <ann,Boss>;
CR ;
CA <Boss,Clerk&Auditor,Vault>;
Goal Vault;
`

export function file(name: string, content: string | Uint8Array) {
  return { name, bytes: Buffer.from(content) }
}

export function open(policy: string, table: string | Uint8Array, settings: TableSettings = {}, name = 't.csv') {
  return openPolicy([file('policy', policy), withSettings(file(name, table), settings)])
}

/** The sorted start rows of one table, each joined by `>`. */
export function rowsOf(policy, name: string) {
  const model = policy.model()
  const table = allTables(model).find((each) => tableName(each) === name)
  return (model.start.get(table)?.rows ?? []).map((row) => row.join('>')).sort()
}

export async function refusal(...args: Parameters<typeof open>) {
  const outcome = await Promise.resolve()
    .then(() => open(...args))
    .catch((error) => error)
  if (outcome.name !== 'InputError') throw outcome instanceof Error ? outcome : new Error('The table was accepted.')
  return outcome.message
}
