import { Field } from '../manifests/field'
import { documentsOf } from '../manifests/yaml'

/** The YAML that a ConfigMap holds as text. Throws an `InputError` where it is none. */
export function embeddedYaml(text: string): Field {
  const source = { name: 'a ConfigMap', text }
  const [document] = documentsOf(source)
  return new Field(source, document, 'its data')
}
