/** What a plain `npm test` leaves out, so that it ends within ten minutes on two cores. CI runs these too. */
const slow = [
  'integration/api/eulumdat/',
  'integration/fixes/servers/differential',
  'integration/fixes/servers/eslint',
  'integration/fixes/servers/typescript',
  'integration/fixes/typescriptFixes/',
  'integration/keeping/elementsRestart/',
  'integration/keeping/noFolder/',
  'integration/sources/coldServers/',
  'integration/sources/faults/',
  'integration/sources/pipeline/',
  'integration/sources/tools/',
  'ui/api/clients',
  'ui/fixes/serverFixes',
  'ui/host/demo',
  'ui/host/walkthrough',
  'ui/host/workbench',
  'ui/keeping/storage',
  'ui/sources/scanning',
];

export const isSlow = (file) => slow.some((start) => file.startsWith(start));
