import type { Source } from '../../../shared/language/span'
import { inspect } from './inspection'

self.onmessage = ({ data }: MessageEvent<Source[]>) => self.postMessage(inspect(data))
