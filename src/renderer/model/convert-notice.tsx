import { FilePen } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { Revision } from '../../shared/api/records'
import { Button } from '../ui/button'
import { Callout, ErrorNotice } from '../ui/feedback'
import { useConvert } from './use-model-actions'

export function ConvertNotice({ revision, children }: { revision: Revision; children: ReactNode }): ReactElement {
  const convert = useConvert(revision)
  return (
    <div className="stack-tight">
      <Callout kind="note">
        <div className="row">
          <p className="grow">
            {children} Converting adds a revision with the same policy as .acm text, and keeps the original.
          </p>
          <Button icon={FilePen} isPending={convert.isPending} onPress={() => convert.mutate({})}>
            Convert to a model
          </Button>
        </div>
      </Callout>
      <ErrorNotice error={convert.error} />
    </div>
  )
}
