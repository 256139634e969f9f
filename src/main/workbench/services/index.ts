import type { ChannelName } from '../../../shared/api/channels'
import { preferenceService } from './preferences'
import { projectService } from './projects'
import { revisionService } from './revisions'
import { runService } from './runs'
import { sampleService } from './samples'
import type { Handler } from './service'

export const handlers: { [Name in ChannelName]: Handler<Name> } = {
  ...preferenceService,
  ...projectService,
  ...revisionService,
  ...runService,
  ...sampleService,
}
