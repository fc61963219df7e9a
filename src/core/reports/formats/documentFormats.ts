import { checkstyle } from './checkstyle';
import { codeQuality } from './codeQuality';
import { cppcheck } from './cppcheck';
import { eslint } from './eslint';
import { junit } from './junit';
import { biome } from './linters/biome';
import { cargo } from './linters/cargo';
import { goVet } from './linters/goVet';
import { markdownlint } from './linters/markdownlint';
import { mypy } from './linters/mypy';
import { oxlint } from './linters/oxlint';
import { pylint } from './linters/pylint';
import { pyright } from './linters/pyright';
import { rdjson } from './linters/rdjson';
import { ruff } from './linters/ruff';
import { shellcheck } from './linters/shellcheck';
import { stylelint } from './linters/stylelint';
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
