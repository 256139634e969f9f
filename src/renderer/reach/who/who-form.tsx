import { Play } from 'lucide-react'
import { type ReactElement, useMemo } from 'react'
import { Form } from 'react-aria-components'
import type { Question } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import { type Aim, type Cast, conditionsOf } from '../../../shared/api/who'
import { familyOf } from '../../../shared/families'
import { actorTerms, reachField } from '../../../shared/families/together'
import { viewOf } from '../../families'
import { TrustField } from '../../questions/trust-field'
import { Button } from '../../ui/button'
import { Select } from '../../ui/fields'
import { SuggestField, type Suggestion } from '../../ui/suggest-field'
import { whoDrafts } from './asking'

type Field = keyof Aim

function suggestionsFor(
  field: Field,
  { targets, holdings, actors, tenants = [] }: Cast,
  marks: readonly Aim[],
): Suggestion[] {
  const all = [
    ...marks.map((aim) => ({ name: aim[field], note: 'high-value' })),
    ...targets.flatMap(({ aims }) => aims.map((aim) => ({ name: aim[field], note: 'high-value' }))),
    ...(holdings?.flatMap(({ aims }) => aims) ?? [...tenants, ...actors].map((reach): Aim => ({ reach }))).map(
      (aim) => ({
        name: aim[field],
      }),
    ),
  ]
  const seen = new Set<string>()
  return all.flatMap(({ name, ...note }) =>
    name === undefined || seen.has(name) || !seen.add(name) ? [] : { name, ...note },
  )
}

interface Props {
  revision: Revision
  cast: Cast
  marks: readonly Aim[]
}

export function WhoForm({ revision, cast, marks }: Props): ReactElement {
  const { id, projectId, kind } = revision
  const { draft, asked } = whoDrafts.useValue(projectId)
  const conditions = conditionsOf(draft)
  const field = draft.access === undefined ? reachField(kind) : 'access'
  const leaks = field === 'leak' ? (cast.holdings ?? []).map(({ label }) => ({ value: label, label })) : []
  // A leak of an earlier revision may have gone.
  const target = (leaks.find(({ value }) => value === draft.leak) ?? leaks[0])?.value ?? draft[field] ?? ''
  const suggestions = useMemo(() => suggestionsFor(field, cast, marks), [field, cast, marks])
  const change = (next: Question): void => whoDrafts.set(projectId, { draft: next, asked })
  const { verb } = actorTerms(kind)
  const { Conditions } = viewOf(kind)
  const choices = [
    { value: 'reach' as const, label: verb },
    { value: 'access' as const, label: 'get the permission' },
  ]
  return (
    <Form
      className="reach-form"
      onSubmit={(event) => {
        event.preventDefault()
        whoDrafts.set(projectId, { draft, asked: { ...conditions, [field]: target.trim() } })
      }}
    >
      <div className="sentence-form">
        {familyOf(kind).takes.includes('access') ? (
          <>
            <span>Who can</span>
            <Select
              label="Kind of target"
              hideLabel
              choices={choices}
              value={field === 'access' ? field : 'reach'}
              onChange={(other) => change({ ...conditions, [other]: '' })}
            />
          </>
        ) : (
          <span>Who can {verb}</span>
        )}
        {field === 'leak' ? (
          <Select
            label="Leak"
            hideLabel
            choices={leaks}
            value={target}
            onChange={(leak) => change({ ...conditions, leak })}
          />
        ) : (
          <SuggestField
            label="Target"
            placeholder={suggestions[0] ? `such as ${suggestions[0].name}` : 'a name'}
            suggestions={suggestions}
            isRequired
            value={target}
            onChange={(text) => change({ ...conditions, [field]: text })}
          />
        )}
        <Button type="submit" variant="primary" icon={Play}>
          List them
        </Button>
      </div>
      {Conditions && <Conditions revisionId={id} question={draft} onChange={change} />}
      <TrustField revision={revision} question={draft} onChange={change} />
    </Form>
  )
}
