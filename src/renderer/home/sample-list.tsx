import { useMutation } from '@tanstack/react-query'
import { ArrowRight, LoaderCircle } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from 'react-aria-components'
import { navigate } from 'wouter/use-hash-location'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { useFixed } from '../api/hooks'
import { Breakable } from '../ui/breakable'
import { Badge, ErrorNotice, Loaded } from '../ui/feedback'
import { kindName } from '../ui/format'

export function SampleList(): ReactElement {
  const open = useMutation({
    mutationFn: (sampleId: string) => call('samples.open', { sampleId }),
    onSuccess: ({ projectId, runId }) =>
      navigate(runId ? routes.run(projectId, runId) : routes.screen(projectId, 'findings')),
  })
  return (
    <section className="stack-tight">
      <h2>Samples</h2>
      <Loaded query={useFixed('samples.list', {})}>
        {(samples) => (
          <div className="samples">
            {samples.map(({ id, name, description, kind, installed }) => (
              <Button key={id} className="card sample" isPending={open.isPending} onPress={() => open.mutate(id)}>
                <span className="sample-title">
                  {name}
                  <Badge>{kindName(kind)}</Badge>
                </span>
                <span className="muted small grow">
                  <Breakable text={description} />
                </span>
                <span className="sample-action">
                  {installed ? 'See the findings' : 'See the leak'}
                  {open.isPending && open.variables === id ? <LoaderCircle className="spin" /> : <ArrowRight />}
                </span>
              </Button>
            ))}
          </div>
        )}
      </Loaded>
      <ErrorNotice error={open.error} />
    </section>
  )
}
