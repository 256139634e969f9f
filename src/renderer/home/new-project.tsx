import { useMutation } from '@tanstack/react-query'
import { Plus } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { DialogTrigger, Form } from 'react-aria-components'
import { navigate } from 'wouter/use-hash-location'
import { MAX_NAME_LENGTH } from '../../shared/api/limits'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { Button } from '../ui/button'
import { Dialog, DialogActions } from '../ui/dialog'
import { ErrorNotice } from '../ui/feedback'
import { TextField } from '../ui/fields'

export function NewProject(): ReactElement {
  const [name, setName] = useState('')
  const create = useMutation({
    mutationFn: () => call('projects.create', { name }),
    onSuccess: ({ id }) => navigate(routes.project(id)),
  })
  return (
    <DialogTrigger>
      <Button icon={Plus}>New project</Button>
      <Dialog title="New project">
        <Form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault()
            create.mutate()
          }}
        >
          <TextField
            label="Name"
            description="A project keeps a policy’s revisions, and every run on them."
            autoFocus
            maxLength={MAX_NAME_LENGTH}
            validate={(text) => (text.trim() ? null : 'Give the project a name.')}
            value={name}
            onChange={setName}
          />
          <ErrorNotice error={create.error} />
          <DialogActions>
            <Button slot="close">Cancel</Button>
            <Button type="submit" variant="primary" isPending={create.isPending}>
              Create
            </Button>
          </DialogActions>
        </Form>
      </Dialog>
    </DialogTrigger>
  )
}
