import { keepPreviousData } from '@tanstack/react-query'
import { useMemo } from 'react'
import type { ClusterNames } from '../../../shared/families/kubernetes/channels'
import { NAMESPACE_NAME, namespaceText } from '../../../shared/families/kubernetes/names'
import { useFixed } from '../../api/hooks'
import type { Suggestion } from '../../ui/suggest-field'
import { useSettled } from '../../ui/use-settled'

export type Suggestions = Record<keyof ClusterNames | 'starts' | 'targets', Suggestion[]>

/** Accounts have other names once the manifests are read into another namespace. */
export function useNames(revisionId: number, typedNamespace = ''): Suggestions {
  const namespace = useSettled(NAMESPACE_NAME.test(typedNamespace) ? typedNamespace : undefined)
  const { data } = useFixed('kubernetes.names', { revisionId, namespace }, { placeholderData: keepPreviousData })
  return useMemo(() => {
    const plain = (names: readonly string[] = []): Suggestion[] => names.map((name) => ({ name }))
    const { subjects = [], namespaces = [] } = data ?? {}
    return {
      starts: [...subjects, ...namespaces.map((name) => ({ name: namespaceText(name), note: 'namespace' }))],
      targets: [...plain(namespaces), { name: '*', note: 'any but its own' }],
      subjects,
      verbs: plain(data?.verbs),
      resources: plain(data?.resources),
      namespaces: plain(namespaces),
    }
  }, [data])
}
