import { useMutation } from '@tanstack/react-query'
import { Download } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from '../ui/button'
import { saveFile } from '../ui/save-file'
import { attempt } from '../ui/toast'

export function CsvButton({ fileName, load }: { fileName: string; load(): Promise<string> }): ReactElement {
  const save = useMutation({ mutationFn: () => attempt(async () => saveFile(fileName, await load(), 'text/csv')) })
  return (
    <Button variant="quiet" icon={Download} isPending={save.isPending} onPress={() => save.mutate()}>
      Export CSV
    </Button>
  )
}
