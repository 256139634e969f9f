import { decodeText } from '../../input/text'
import { decodeUploads } from '../import-project'
import type { Service } from './service'

export const fileService: Service<'files'> = {
  'files.text': ({ files }) => decodeUploads(files).map(decodeText).join('\n'),
}
