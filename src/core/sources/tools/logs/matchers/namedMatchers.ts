import type { MatcherDeclaration, MatcherName } from '../../../../declarations/problemMatcherSchema';

const LOCATION = String.raw`\((\d+(?:,\d+){0,3})\)`;

const tsc: MatcherDeclaration = {
  source: 'tsc',
  pattern: {
    regexp: String.raw`^(\S.*?)[(:](\d+)[,:](\d+)(?:\):| -) +(error|warning|info) +(TS\d+) ?: (.*)`,
    severity: 4,
    code: 5,
    message: 6,
  },
};

const NAMED: Record<MatcherName, MatcherDeclaration> = {
  $tsc: tsc,
  '$tsc-watch': tsc,
  '$gulp-tsc': {
    source: 'tsc',
    pattern: {
      regexp: String.raw`^(\S.*?)${LOCATION}: +(?:(error|warning) TS)?(\d+):? (.*)`,
      location: 2,
      severity: 3,
      code: 4,
      message: 5,
    },
  },
  '$eslint-stylish': {
    source: 'eslint',
    pattern: [
      { regexp: String.raw`^((?:[A-Za-z]:)?[./\\].*)`, file: 1 },
      {
        regexp: String.raw`^\s+(\d+):(\d+)\s+(error|warning|info)\s+(\S.*?)(?:(?<=\S) {2,}(\S+))?$`,
        line: 1,
        column: 2,
        severity: 3,
        message: 4,
        code: 5,
        loop: true,
      },
    ],
  },
  '$eslint-compact': {
    source: 'eslint',
    pattern: {
      regexp: String.raw`^(.+?): line (\d+), col (\d+), (Error|Warning|Info) - (.+?)(?: \(([^\s()]+)\))?$`,
      severity: 4,
      message: 5,
      code: 6,
    },
  },
  $jshint: {
    source: 'jshint',
    pattern: {
      regexp: String.raw`^(.+?): line (\d+), col (\d+), (.+?)(?: \((([EWI])\d+)\))?$`,
      message: 4,
      code: 5,
      severity: 6,
    },
  },
  '$jshint-stylish': {
    source: 'jshint',
    pattern: [
      { regexp: String.raw`^(\S.*)`, file: 1 },
      {
        regexp: String.raw`^\s+(?:[✖⚠×‼] +)?line (\d+) +col (\d+) +(\S.*?)(?:(?<=\S) +\((([EWI])\d+)\))?$`,
        line: 1,
        column: 2,
        message: 3,
        code: 4,
        severity: 5,
        loop: true,
      },
    ],
  },
  $msCompile: {
    pattern: {
      regexp: String.raw`^\s*(?:\d+>)?(?!\d+>)(\S.*?)${LOCATION} ?: +(?:[a-z]+ )?(error|warning|info)(?: ([A-Za-z]+\d+))? ?: (.*?)(?: \[[^[\]]*proj[^[\]]{0,200}\])?$`,
      location: 2,
      severity: 3,
      code: 4,
      message: 5,
    },
  },
  $lessc: {
    source: 'less',
    pattern: {
      regexp: String.raw`^(?=.* on line \d+, column \d+:$)(.+) in (.+) on line (\d+), column (\d+):$`,
      message: 1,
      file: 2,
      line: 3,
      column: 4,
    },
  },
  $lessCompile: {
    source: 'less',
    pattern: {
      regexp: String.raw`^(?=.* line no\. \d+$)(.+) in file (.+) line no\. (\d+)$`,
      message: 1,
      file: 2,
      line: 3,
    },
  },
  '$node-sass': {
    source: 'node-sass',
    pattern: [
      { regexp: String.raw`^\s*"status": \d+,` },
      { regexp: String.raw`^\s*"file": "(.*)",$`, file: 1 },
      { regexp: String.raw`^\s*"line": (\d+),`, line: 1 },
      { regexp: String.raw`^\s*"column": (\d+),`, column: 1 },
      { regexp: String.raw`^\s*"message": "(.*)",?$`, message: 1 },
    ],
  },
  $go: {
    source: 'go',
    pattern: { regexp: String.raw`^(?:[^:]*: )?((?:[A-Za-z]:)?[^:]+):(\d+)(?::(\d+))?: (.*)`, message: 4 },
  },
  $gcc: {
    source: 'gcc',
    pattern: {
      regexp: String.raw`^(\S.*?):(\d+):(?:(\d+):)? +(?:fatal )?(error|warning): (.*?)(?: \[(-W[^[\]\s]+)\])?$`,
      severity: 4,
      message: 5,
      code: 6,
    },
  },
  $rustc: {
    source: 'rustc',
    pattern: [
      { regexp: String.raw`^(error|warning)(?:\[(\w+)\])?: (.*)`, severity: 1, code: 2, message: 3 },
      { regexp: String.raw`^\s*--> (.+):(\d+):(\d+)$`, file: 1, line: 2, column: 3 },
    ],
  },
};

export const NAMED_MATCHERS: ReadonlyMap<string, MatcherDeclaration> = new Map(Object.entries(NAMED));
