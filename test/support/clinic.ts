/** Closed, nobody can be doctor and pharmacist at once. One more entry opens it. */
export function clinic(state: 'closed' | 'open') {
  return `Roles Manager Staff Doctor Pharmacist Dispense ;
Users ann bob ;
UA <ann,Manager> <bob,Staff> ;
CR <Manager,Doctor> <Manager,Pharmacist> ;
CA <Manager,Staff&-Pharmacist,Doctor>
   <Manager,Staff&-Doctor,Pharmacist>
${state === 'open' ? `   ${OPENING_ENTRY}\n` : ''}   <Manager,Doctor&Pharmacist,Dispense> ;
SPEC bob Dispense ;
SPEC ann Doctor ;
SPEC bob Doctor ;
`
}

export const OPENING_ENTRY = '<Manager,Doctor,Pharmacist>'
