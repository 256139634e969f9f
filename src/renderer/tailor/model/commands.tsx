import { Pencil, Plus, Trash2, Workflow } from 'lucide-react'
import type { ReactElement } from 'react'
import { DialogTrigger } from 'react-aria-components'
import { removeBlock } from '../../../shared/language/edit/items'
import { plural } from '../../../shared/reports/words'
import { Code } from '../../model/editor/code'
import { Button, IconButton } from '../../ui/button'
import { EmptyState } from '../../ui/feedback'
import { Intro } from '../intro'
import { Refusal } from '../refusal'
import type { Subject } from '../subject'
import { useEditor } from '../use-editor'
import { CommandDialog } from './command-dialog'

export function Commands({ copy, outline }: Subject): ReactElement {
  const { commands, commandCount } = outline
  const editor = useEditor(copy)
  const add = copy && (
    <DialogTrigger>
      <Button icon={Plus}>Add a command</Button>
      <CommandDialog copy={copy} outline={outline} />
    </DialogTrigger>
  )
  return (
    <>
      <Intro title="What can happen?" action={add}>
        A command is one thing that someone can try. It runs when all its conditions (pre) hold, and its effects (post)
        are the only way in which the state ever changes.
      </Intro>
      <Refusal error={editor.error} />
      <div className="card">
        {commandCount === 0 && (
          <EmptyState icon={Workflow} title="No commands yet">
            Add one for each way of using, giving or taking a right.
          </EmptyState>
        )}
        <ul>
          {commands.map((command) => (
            <li key={command.name} className="command">
              <div className="grow">
                <Code text={command.text} />
              </div>
              {copy && (
                <div className="edit-controls">
                  <DialogTrigger>
                    <IconButton label={`Edit ${command.name}`} icon={Pencil} />
                    <CommandDialog copy={copy} outline={outline} command={command} />
                  </DialogTrigger>
                  <IconButton
                    label={`Remove ${command.name}`}
                    icon={Trash2}
                    onPress={() => editor.apply((files) => removeBlock(files, 'command', command.name))}
                  />
                </div>
              )}
            </li>
          ))}
        </ul>
      </div>
      {commandCount > commands.length && (
        <p className="muted">And {plural(commandCount - commands.length, 'more command')}.</p>
      )}
    </>
  )
}
