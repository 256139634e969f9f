import type { ChannelName } from '../../../shared/api/channels'
import { auditService } from './audits'
import { compareService } from './compare'
import { editingService } from './editing'
import { familyService } from './families'
import { fileService } from './files'
import { fixService } from './fixes'
import { gapService } from './gaps'
import { historyService } from './history'
import { jobService } from './jobs'
import { preferenceService } from './preferences'
import { projectService } from './projects'
import { questionService } from './questions'
import { reachService } from './reach'
import { repairService } from './repair'
import { revisionService } from './revisions'
import { routeService } from './route-graph'
import { runService } from './runs'
import { sampleService } from './samples'
import type { Handler } from './service'
import { steppingService } from './stepping'
import { tableService } from './tables'
import { tailoringService } from './tailoring'
import { templateService } from './templates'
import { whoService } from './who'

export const handlers: { [Name in ChannelName]: Handler<Name> } = {
  ...preferenceService,
  ...projectService,
  ...auditService,
  ...fixService,
  ...gapService,
  ...whoService,
  ...compareService,
  ...repairService,
  ...revisionService,
  ...routeService,
  ...runService,
  ...questionService,
  ...historyService,
  ...sampleService,
  ...jobService,
  ...reachService,
  ...fileService,
  ...familyService,
  ...editingService,
  ...steppingService,
  ...tableService,
  ...tailoringService,
  ...templateService,
}
