import { command } from '../notation.mjs';

export default [
  command('chooseBase', 'Choose Base of This Branch…', {
    palette: 'markers.hasRepository',
    menus: { 'view/title': { when: 'view =~ /^markers\\./ && markers.hasRepository', group: '2_filter@9' } },
  }),
];
