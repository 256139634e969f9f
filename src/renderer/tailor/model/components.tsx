import { CheckCheck, Pencil, Plus, Shapes, Trash2 } from 'lucide-react'
import type { ReactElement } from 'react'
import { DialogTrigger } from 'react-aria-components'
import { familyOf } from '../../../shared/families'
import { classifyComponent, type Modifiers, removeComponent } from '../../../shared/language/edit/components'
import { CATEGORIES, type Category } from '../../../shared/model/model'
import type { Classification, Dynamics } from '../../../shared/tailoring/tailoring'
import { CATEGORY_WORDS } from '../../../shared/tailoring/words'
import { ConvertNotice } from '../../model/convert-notice'
import { Code } from '../../model/editor/code'
import type { Edit } from '../../model/working-copy/working-copy'
import { Button, IconButton } from '../../ui/button'
import { Badge, Callout, EmptyState } from '../../ui/feedback'
import { type Choice, Select } from '../../ui/fields'
import { Prose } from '../../ui/prose'
import { Intro } from '../intro'
import { Refusal } from '../refusal'
import type { Subject } from '../subject'
import { useEditor } from '../use-editor'
import { Advice } from './advice'
import { ComponentDialog } from './component-dialog'

const OPEN = { value: 'open', description: 'Leave it open: the suggestion counts.' } as const

const CATEGORY_CHOICES: readonly Choice<Category | 'open'>[] = [
  { ...OPEN, label: 'Category…' },
  ...CATEGORIES.map((value) => ({
    value,
    label: CATEGORY_WORDS[value].name,
    description: `${value}. ${CATEGORY_WORDS[value].meaning}`,
  })),
]

const DYNAMICS_CHOICES: readonly Choice<Dynamics | 'open'>[] = [
  { ...OPEN, label: 'Changes…' },
  { value: 'dynamic', label: 'Dynamic', description: 'Commands can change it.' },
  { value: 'static', label: 'Static', description: 'It stays as it is at the start.' },
]

function Row({ component, subject }: { component: Classification; subject: Subject }): ReactElement {
  const { name, signature, category, dynamics, declared } = component
  const { copy, outline } = subject
  const editor = useEditor(copy)
  const classify = (modifiers: Modifiers): void => editor.apply((files) => classifyComponent(files, name, modifiers))
  const warnings = outline.commandCount > 0 ? outline.tailoring.warnings.filter((each) => each.component === name) : []
  return (
    <li className="component" aria-label={name}>
      <div className="row">
        <div className="grow">
          <Code text={signature} />
        </div>
        {copy ? (
          <>
            <div className="component-category">
              <Select
                label={`Category of ${name}`}
                hideLabel
                choices={CATEGORY_CHOICES}
                value={declared.category ?? 'open'}
                onChange={(value) => classify({ category: value === 'open' ? null : value })}
              />
            </div>
            <Select
              label={`Whether ${name} changes`}
              hideLabel
              choices={DYNAMICS_CHOICES}
              value={declared.dynamics ?? 'open'}
              onChange={(value) => classify({ dynamics: value === 'open' ? null : value })}
            />
            <div className="edit-controls">
              <DialogTrigger>
                <IconButton label={`Edit ${name}`} icon={Pencil} />
                <ComponentDialog copy={copy} outline={outline} name={name} />
              </DialogTrigger>
              <IconButton
                label={`Remove ${name}`}
                icon={Trash2}
                onPress={() => editor.apply((files) => removeComponent(files, name))}
              />
            </div>
          </>
        ) : (
          <>
            <Badge tone="accent">{CATEGORY_WORDS[category].name}</Badge>
            <Badge>{dynamics}</Badge>
          </>
        )}
      </div>
      <Advice component={component} hasCommands={outline.commandCount > 0} onAccept={copy && classify} />
      {warnings.map(({ message }) => (
        <Callout key={message} kind="warning">
          <Prose text={message} />
        </Callout>
      ))}
      <Refusal error={editor.error} />
    </li>
  )
}

export function Components(subject: Subject): ReactElement {
  const { copy, outline, revision } = subject
  const { components } = outline.tailoring
  const editor = useEditor(copy)
  const hasCommands = outline.commandCount > 0
  const open = components.filter(({ declared }) => !declared.category || (hasCommands && !declared.dynamics))
  const acceptAll: Edit = (files) =>
    open.flatMap(({ name, category, dynamics }) =>
      classifyComponent(files, name, { category, ...(hasCommands && { dynamics }) }),
    )
  const actions = copy && (
    <div className="stack-tight">
      <DialogTrigger>
        <Button icon={Plus}>Add a component</Button>
        <ComponentDialog copy={copy} outline={outline} />
      </DialogTrigger>
      {open.length > 1 && (
        <Button icon={CheckCheck} onPress={() => editor.apply(acceptAll)}>
          Accept all suggestions
        </Button>
      )}
    </div>
  )
  return (
    <>
      <Intro title="What part does each component play?" action={actions}>
        Each set, relation and map has a purpose, and either can change or cannot. The access rules show which
        conditions grant access, and whatever those read that can change is a way to leak.
      </Intro>
      {familyOf(revision.kind).source === 'convertible' && (
        <ConvertNotice revision={revision}>The importer has classified this policy, and it is read-only.</ConvertNotice>
      )}
      <Refusal error={editor.error} />
      <div className="card">
        {components.length === 0 && (
          <EmptyState icon={Shapes} title="No components yet">
            Begin with sets, such as the users, the files and the rights. Then add a map or a relation that says who has
            what.
          </EmptyState>
        )}
        <ul>
          {components.map((component) => (
            <Row key={component.name} component={component} subject={subject} />
          ))}
        </ul>
      </div>
    </>
  )
}
