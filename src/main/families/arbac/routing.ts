import type { Routing } from '../routing'
import { ruleOf } from './commands'
import { printAssignment } from './entries'
import type { ArbacFile } from './syntax'

/** Roles are the nodes, whoever holds them, and a step is known by the role that takes it. */
export function routingOf(file: ArbacFile): Routing {
  return {
    holding: (component, [holder, name]) => (component === 'ua' && name !== undefined ? { name, holder } : undefined),
    cutsOfStart: (name) =>
      file.assignments
        .filter(([, role]) => role.text === name)
        .map(([user]) => ({ kind: 'rule', name: printAssignment(user.text, name) })),
    label: (command) => `by ${file.roles.at(ruleOf(file, command).rule.admin).text}`,
  }
}
