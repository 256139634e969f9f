import { useMemo } from 'react'
import type { SelinuxNames } from '../../../../shared/families/selinux/queries'
import { plural } from '../../../../shared/reports/words'
import { useFixed } from '../../../api/hooks'
import type { Suggestion } from '../../../ui/suggest-field'

export interface Suggestions {
  /** Types that a process can run in come first. */
  domains: Suggestion[]
  /** The same with whole contexts. */
  starts: Suggestion[]
  /** Types of objects come first. */
  objects: Suggestion[]
  classes: SelinuxNames['classes']
}

function suggest(names: SelinuxNames | undefined, contexts: readonly string[] = []): Suggestions {
  const { types = [], attributes = [], aliases = [], classes = [] } = names ?? {}
  const domains = types
    .filter(({ domain }) => domain)
    .map(({ name, permissive }) => ({ name, note: permissive ? 'permissive domain' : 'domain' }))
  const objects = types.filter(({ domain }) => !domain).map(({ name }) => ({ name, note: 'type' }))
  const others = [
    ...attributes.map(({ name, members }) => ({ name, note: `attribute of ${plural(members, 'type')}` })),
    ...aliases.map(({ name, type }) => ({ name, note: `alias of ${type}` })),
  ]
  return {
    domains: [...domains, ...others, ...objects],
    starts: [...domains, ...others, ...contexts.map((name) => ({ name, note: 'context' })), ...objects],
    objects: [...objects, ...domains, ...others],
    classes,
  }
}

/** Empty until the policy has answered: the fields take typed names all the same. */
export function useSuggestions(revisionId: number): Suggestions {
  const names = useFixed('selinux.names', { revisionId }).data
  const contexts = useFixed('selinux.contexts', { revisionId }).data
  return useMemo(() => suggest(names, contexts), [names, contexts])
}
