import { decodeText } from '../../input/text'
import { addToUpload, beginUpload, decodeUploads } from '../uploads'
import type { Service } from './service'

export const fileService: Service<'files'> = {
  'files.text': ({ files }) => decodeUploads(files).map(decodeText).join('\n'),
  'files.begin': ({ name, size }) => beginUpload(name, size),
  'files.send': ({ id, base64 }) => {
    addToUpload(id, base64)
    return null
  },
}
