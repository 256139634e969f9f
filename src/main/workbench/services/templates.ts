import { readFileSync } from 'node:fs'
import { InputError } from '../../../shared/api/input-error'
import { MODEL_KIND } from '../../../shared/families'
import { TEMPLATES, templatePath } from '../templates'
import type { Service } from './service'

export const templateService: Service<'templates'> = {
  'templates.list': () => [...TEMPLATES],
  'templates.open': ({ templateId, variant }, { store, emit }) => {
    const template = TEMPLATES.find(({ id }) => id === templateId)
    if (!template) throw new InputError(`There is no template ${templateId}.`)
    const files = [{ name: `${template.id}.acm`, bytes: readFileSync(templatePath(template.id, variant)) }]
    const project = store.transaction(() => {
      const created = store.projects.create(`${template.name} (${variant})`)
      return { ...created, revision: store.revisions.add(created.id, MODEL_KIND, files) }
    })
    emit({ type: 'changed' })
    return project
  },
}
