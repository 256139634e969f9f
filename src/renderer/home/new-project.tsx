import { Plus } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { Button } from '../ui/button'
import { FormDialog } from '../ui/form-dialog'
import { NameField } from '../ui/text-inputs'

export function NewProject(): ReactElement {
  const [isOpen, setOpen] = useState(false)
  const [name, setName] = useState('')
  const create = async () => navigate(routes.project((await call('projects.create', { name })).id))
  return (
    <>
      <Button icon={Plus} onPress={() => setOpen(true)}>
        New project
      </Button>
      {isOpen && (
        <FormDialog title="New project" submitLabel="Create" onSubmit={create} onClose={() => setOpen(false)}>
          <NameField
            description="A project keeps a policy’s revisions, and every run on them."
            value={name}
            onChange={setName}
          />
        </FormDialog>
      )}
    </>
  )
}
