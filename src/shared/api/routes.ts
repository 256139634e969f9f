/** The workbench's addresses, which follow the `#` of its URL. */
export const routes = {
  home: '/',
  project: (projectId: number) => `/projects/${projectId}`,
  screen: (projectId: number, screen: string) => `/projects/${projectId}/${screen}`,
  run: (projectId: number, runId: number) => `/projects/${projectId}/runs/${runId}`,
}
