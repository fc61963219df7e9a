import { checkstyle } from './checkstyle';
import { codeQuality } from './codeQuality';
import { cppcheck } from './cppcheck';
import { eslint } from '../catalog/eslint';
import { junit } from './junit';
import { biome } from '../catalog/biome';
import { cargo } from '../catalog/cargo';
import { goVet } from '../catalog/goVet';
import { markdownlint } from '../catalog/markdownlint';
import { mypy } from '../catalog/mypy';
import { oxlint } from '../catalog/oxlint';
import { pylint } from '../catalog/pylint';
import { pyright } from '../catalog/pyright';
import { rdjson } from './rdjson';
import { ruff } from '../catalog/ruff';
import { shellcheck } from '../catalog/shellcheck';
import { stylelint } from '../catalog/stylelint';
import { pmd } from './pmd';
import { sarif } from './sarif';
import { spotbugs } from './spotbugs';

// The first reader that recognises a document reads it.
export const JSON_READERS = [
  sarif,
  eslint,
  codeQuality,
  rdjson,
  biome,
  oxlint,
  stylelint,
  markdownlint,
  mypy,
  pyright,
  pylint,
  ruff,
  cargo,
  goVet,
  shellcheck,
];
export const XML_READERS = [checkstyle, pmd, spotbugs, junit, cppcheck];
