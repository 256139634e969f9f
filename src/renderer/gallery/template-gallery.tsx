import './gallery.css'
import { useMutation } from '@tanstack/react-query'
import { Shapes } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { ChannelInput } from '../../shared/api/channels'
import { routes } from '../../shared/api/routes'
import { TEMPLATE_VARIANTS } from '../../shared/api/templates'
import { call } from '../api/client'
import { useFixed } from '../api/hooks'
import { Button } from '../ui/button'
import { ErrorNotice, Loaded } from '../ui/feedback'
import { formatKey } from '../ui/format'

const GALLERY = 'gallery'

/** The gallery lies below the projects, of which there may be many. */
export function GalleryButton(): ReactElement {
  const show = (): void => {
    document.getElementById(GALLERY)?.scrollIntoView()
    document.getElementById(GALLERY)?.focus()
  }
  return (
    <Button icon={Shapes} onPress={show}>
      Templates
    </Button>
  )
}

export function TemplateGallery(): ReactElement {
  const open = useMutation({
    mutationFn: (input: ChannelInput<'templates.open'>) => call('templates.open', input),
    onSuccess: ({ id }) => navigate(routes.screen(id, 'model')),
  })
  return (
    <section id={GALLERY} className="stack-tight" aria-label="Templates" tabIndex={-1}>
      <h2>
        Templates{' '}
        <span className="muted gallery-hint">
          Commented models to start from, each with a flaw to find and with that flaw mended.
        </span>
      </h2>
      <ErrorNotice error={open.error} />
      <Loaded query={useFixed('templates.list', {})}>
        {(templates) => (
          <ul className="gallery">
            {templates.map(({ id, name, description, flaw }) => (
              <li key={id} className="card template">
                <h3>{name}</h3>
                <p className="muted small">{description}</p>
                <p className="small grow">{flaw}</p>
                <div className="row">
                  {TEMPLATE_VARIANTS.map((variant) => (
                    <Button
                      key={variant}
                      aria-label={`${name}, ${variant}`}
                      isPending={
                        open.isPending && open.variables.templateId === id && open.variables.variant === variant
                      }
                      onPress={() => open.mutate({ templateId: id, variant })}
                    >
                      {formatKey(variant)}
                    </Button>
                  ))}
                </div>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </section>
  )
}
