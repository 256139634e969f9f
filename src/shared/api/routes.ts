/** The workbench's addresses, which follow the `#` of its URL. */
export const routes = {
  home: '/',
  project: (projectId: number) => `/projects/${projectId}`,
  screen: (projectId: number, screen: string) => `/projects/${projectId}/${screen}`,
  run: (projectId: number, runId: number, tab?: 'repair') =>
    `/projects/${projectId}/runs/${runId}${tab ? `/${tab}` : ''}`,
  compareRuns: (projectId: number, olderId: number, newerId: number) =>
    `/projects/${projectId}/compare/runs/${olderId}/${newerId}`,
  compareFindings: (projectId: number, olderId: number, newerId: number) =>
    `/projects/${projectId}/compare/findings/${olderId}/${newerId}`,
  compareRevisions: (projectId: number, olderId: number, newerId: number) =>
    `/projects/${projectId}/compare/revisions/${olderId}/${newerId}`,
}
