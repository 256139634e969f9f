import { join } from 'node:path'
import type { Template, TemplateVariant } from '../../shared/api/templates'
import { locations } from './locations'

export const TEMPLATES: readonly Template[] = [
  {
    id: 'hru',
    name: 'HRU',
    description: 'The classic access matrix, where subjects and objects come and go.',
    flaw: 'A read right is passed on until the intern has it.',
  },
  {
    id: 'selx',
    name: 'SELX',
    description: 'Type enforcement on two levels: system calls composed of four basic commands.',
    flaw: 'The backup program leads to an administrator’s shell.',
  },
  {
    id: 'arbac97',
    name: 'ARBAC97',
    description: 'Officers assign and revoke roles within ranges of a role hierarchy.',
    flaw: 'A senior role slips past separation of duty.',
  },
  {
    id: 'bell-lapadula',
    name: 'Bell-LaPadula',
    description: 'No read up and no write down as constraints, with reclassification.',
    flaw: 'Every state is secure, yet the clerk reads the plan.',
  },
  {
    id: 'unix',
    name: 'Unix',
    description: 'Owner, group and mode bits, and programs that run as their owner.',
    flaw: 'A setuid shell is given away to root.',
  },
  {
    id: 'abac',
    name: 'Attribute-based',
    description: 'Decisions from attributes of the user, the resource and the environment.',
    flaw: 'A badge outlives a transfer.',
  },
  {
    id: 'rebac',
    name: 'Relationship-based',
    description: 'A social network, where a path in the friendship graph grants access.',
    flaw: 'A blocked user gets in as a friend of a friend.',
  },
  {
    id: 'chinese-wall',
    name: 'Chinese Wall',
    description: 'Working for one company closes the files of its competitors.',
    flaw: 'A shared file carries a secret round the wall.',
  },
  {
    id: 'take-grant',
    name: 'Take-grant',
    description: 'Rights travel along the take and grant edges of a graph.',
    flaw: 'A new object turns a take edge round.',
  },
  {
    id: 'nested-groups',
    name: 'Nested groups',
    description: 'Groups within groups, and access control lists that name them.',
    flaw: 'The help desk puts a team of its own inside finance.',
  },
  {
    id: 'approval',
    name: 'k-of-n approval',
    description: 'A payment goes out once three of five officers have approved it.',
    flaw: 'The payee is changed after the approvals are in.',
  },
]

export function templatePath(id: string, variant: TemplateVariant): string {
  return join(locations.resources, 'templates', `${id}-${variant}.acm`)
}
