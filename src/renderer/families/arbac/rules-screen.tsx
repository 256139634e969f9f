import './rules.css'
import { keepPreviousData } from '@tanstack/react-query'
import { Pencil, Plus, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Revision } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import type { RuleChange } from '../../../shared/api/rule-change'
import { type ArbacEntry, LISTED_SECTIONS, type ListedSection } from '../../../shared/families/arbac/channels'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useFixed } from '../../api/hooks'
import { Button, IconButton } from '../../ui/button'
import { Callout, Loaded } from '../../ui/feedback'
import { RadioGroup } from '../../ui/fields'
import { Card, Screen } from '../../ui/layout'
import { ActionMenu } from '../../ui/menu'
import { Pager } from '../../ui/pager'
import { createProjectState } from '../../ui/project-state'
import { TableHead } from '../../ui/table-head'
import { SearchBox } from '../../ui/text-inputs'
import { attempt, toast } from '../../ui/toast'
import { EntryDialog, NameDialog, SECTION_WORDS } from './entry-dialog'

const PAGE = 50

/** Kept, so that a change, which makes a new revision, leaves the table where it was. */
const views = createProjectState({ section: 'CA' as ListedSection, search: '', offset: 0 })

export function showRules(projectId: number, user: string): void {
  views.set(projectId, { section: 'UA', search: user, offset: 0 })
  navigate(routes.screen(projectId, 'rules'))
}

function Condition({ entry: { holds, lacks } }: { entry: ArbacEntry }): ReactElement {
  if (holds.length + lacks.length === 0) return <span className="muted">anyone</span>
  return (
    <span className="entry-chips">
      {holds.map((role) => (
        <code key={role} className="entry-role">
          {role}
        </code>
      ))}
      {lacks.map((role) => (
        <code key={`not ${role}`} className="entry-role" data-tone="unsafe">
          not {role}
        </code>
      ))}
    </span>
  )
}

export function RulesScreen({ revision: { id: revisionId, projectId, number } }: { revision: Revision }): ReactElement {
  const view = views.useValue(projectId)
  const { section, search, offset } = view
  const query = useFixed('arbac.entries', { revisionId, ...view, limit: PAGE }, { placeholderData: keepPreviousData })
  const [editing, setEditing] = useState<{ entry?: ArbacEntry; list?: 'Roles' | 'Users' }>()
  const words = SECTION_WORDS[section]
  const isEditable = !!query.data && !query.data.whyFixed
  const change = async (wanted: RuleChange): Promise<void> => {
    const added = await call('revisions.rewrite', { revisionId, ...wanted })
    if (added.id === revisionId) return
    toast(`Saved as revision ${added.number}.`, { label: 'Undo', run: () => call('revisions.restore', { revisionId }) })
  }
  const dialog = { onChange: change, onClose: () => setEditing(undefined) }
  const columns = [
    { name: words.first, width: '24%' },
    { name: words.role, width: section === 'CA' ? '24%' : undefined },
    ...(section === 'CA' ? [{ name: 'To whom' }] : []),
    { name: 'Actions', width: 84, isQuiet: true },
  ]
  const actions = isEditable && (
    <>
      <ActionMenu
        label="New role or user"
        showLabel
        icon={Plus}
        actions={[
          { label: 'Role…', onAction: () => setEditing({ list: 'Roles' }) },
          { label: 'User…', onAction: () => setEditing({ list: 'Users' }) },
        ]}
      />
      <Button variant="primary" icon={Plus} onPress={() => setEditing({})}>
        New {words.entry}
      </Button>
    </>
  )
  return (
    <Screen title="Rules" subtitle={`Revision ${number}`} actions={actions}>
      <div className="row">
        <RadioGroup
          label="Section"
          hideLabel
          look="segments"
          choices={LISTED_SECTIONS.map((value) => ({ value, label: SECTION_WORDS[value].title }))}
          value={section}
          onChange={(other) => views.set(projectId, { section: other, search, offset: 0 })}
        />
        <span className="muted grow" role="status">
          {query.data && plural(query.data.total, words.entry)}
        </span>
        <SearchBox
          label="Search the names"
          value={search}
          onChange={(text) => views.set(projectId, { section, search: text, offset: 0 })}
        />
      </div>
      <Loaded query={query} waiting="Opening the policy…">
        {({ entries, total, whyFixed }) => (
          <>
            {whyFixed && <Callout kind="note">{whyFixed}</Callout>}
            <Card flush>
              <table className="table entry-table" aria-label={words.title}>
                <TableHead columns={columns} />
                <tbody>
                  {entries.map((entry, at) => (
                    // biome-ignore lint/suspicious/noArrayIndexKey: a file may have an entry twice
                    <tr key={at}>
                      <td className="mono">{entry.first}</td>
                      <td className="mono">{entry.role}</td>
                      {section === 'CA' && (
                        <td>
                          <Condition entry={entry} />
                        </td>
                      )}
                      <td className="row-controls">
                        {isEditable && !query.isPlaceholderData && (
                          <div>
                            <IconButton
                              label={`Edit ${entry.text}`}
                              icon={Pencil}
                              onPress={() => setEditing({ entry })}
                            />
                            <IconButton
                              label={`Remove ${entry.text}`}
                              icon={Trash2}
                              onPress={() => attempt(() => change({ remove: entry.text }))}
                            />
                          </div>
                        )}
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <Pager
                offset={offset}
                size={PAGE}
                total={total}
                onChange={(next) => views.set(projectId, { ...view, offset: next })}
              />
            </Card>
          </>
        )}
      </Loaded>
      {editing?.list && <NameDialog list={editing.list} {...dialog} />}
      {editing && !editing.list && (
        <EntryDialog revisionId={revisionId} section={section} entry={editing.entry} {...dialog} />
      )}
    </Screen>
  )
}
