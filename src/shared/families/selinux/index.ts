// SELinux: a process runs in a context, whose type is its domain, and changes it by the policy's rules.

import type { Question } from '../../api/question'
import type { Family } from '../family'
import { selinuxChannels } from './channels'
import { FIELDS, qualifiers, withoutDefaults } from './question'

declare module '../family' {
  interface Kinds {
    selinux: true
  }
  interface FamilyChannels extends ReturnType<typeof selinuxChannels> {}
}

function withoutAttacker(question: Question): Question {
  const { semantics, maxExploits, interpreters, trust, ...rest } = question
  return semantics === 'control' ? rest : question
}

export const selinux: Family = {
  kind: 'selinux',
  words: {
    name: 'SELinux',
    title: 'SELinux policy',
    one: 'an SELinux policy',
    many: 'SELinux policies',
    forms: 'compiled, CIL or policy.conf',
    addition: 'module',
    properties: 'Properties',
    reached: 'type',
  },
  takes: ['from', 'only', 'reach', 'access', 'trust', 'exclude', 'cutRules', 'addRules', 'assume'],
  fields: FIELDS,
  examples: {
    check: [
      'policy.33 --from user_u:user_r:user_t:s0 --reach sysadm_t',
      'policy.33 --from httpd_t --access shadow_t:file:write --booleans any',
      'policy.33 --suite policy.suite --junit results.xml',
    ],
    reach: ['policy.33 --from user_u:user_r:user_t:s0', 'policy.33 --to sysadm_t --semantics types --json'],
    who: [
      'policy.33 --access shadow_t:file:write',
      'policy.33 --reach sysadm_t --only staff_t --only unconfined_domain_type',
    ],
    audit: ['policy.33 --report audit.html', 'policy.33 --baseline last.json --sarif audit.sarif'],
    diff: [
      'policy.33 --with local.te --from httpd_t',
      'old/policy.33 new/policy.33 --from user_u:user_r:user_t:s0',
      'old/policy.33 new/policy.33 --from httpd_t --access shadow_t:file:write',
      'old/policy.33 new/policy.33 --report changes.html',
    ],
    repair: ['policy.33 --from staff_u:staff_r:staff_t:s0 --reach sysadm_t'],
    export: ['policy.33 --format dot --from user_t --reach passwd_t --out graphs'],
  },
  source: 'foreign',
  takesTables: false,
  takesSteps: true,
  fileNames: {
    surely:
      /\.cil(\.bz2)?$|\.pp\.bz2$|(^|\/)((precompiled_)?sepolicy|policy\.(\d\d|kern|conf)|sepolicy\.rule|\d+\/[^/]+\/cil)$/i,
    perhaps: /(?<!\.so)\.(1[5-9]|[23]\d)$|\.(pp|te)$/,
    beside:
      /sepolicy.*\.sha256$|(^|\/)(plat_sepolicy_vers\.txt|genfs_labels_version\.txt|(booleans|users)\.local|disabled\/[^/]+|selinux\/config)$|^config$/,
  },
  hasStartState: false,
  actors: {
    noun: 'domain',
    verb: 'become',
    auditedWith: { semantics: 'control' },
    anySwitches: { booleans: 'any' },
    withoutAttacker,
  },
  withoutDefaults,
  qualifiers,
  actorIn: (label) => label.split(':')[2],
  channels: selinuxChannels,
  channelAliases: { 'selinux.reach': 'reach.explore', 'selinux.readListings': 'files.text' },
}
