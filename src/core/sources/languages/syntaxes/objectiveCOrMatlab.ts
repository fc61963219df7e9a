// Objective-C and MATLAB share the extension `.m`.
import type { Syntax } from '../lexer';
import { wholeText } from '../tokens';
import { C } from './cFamily';
import { MATLAB } from './others';

const OBJECTIVE_C_LINE =
  /^[ \t]{0,80}(?:#(?:import|include|define|pragma|if)|@(?:interface|implementation|protocol|import|end)\b|\/[/*]|[-+] ?\(\w)/m;
const MATLAB_LINE = /^[ \t]{0,80}(?:%|(?:function|classdef) |(?:end|clc|clear|close all)\b)/m;
/** A remainder, as in `a % b;`, has no semicolon before it and no sentence after it. */
const MATLAB_COMMENT = /;[ \t]{0,80}%|[ \t]%[ \t]?[A-Za-z]{2,40}:? [A-Za-z]/;

export function startsMatlab(firstLine: string): boolean {
  return MATLAB_LINE.test(firstLine);
}

function isMatlab(text: string): boolean {
  const objectiveC = text.search(OBJECTIVE_C_LINE);
  if (objectiveC >= 0) return MATLAB_LINE.test(text.slice(0, objectiveC));
  return MATLAB_LINE.test(text) || (MATLAB_COMMENT.test(text) && !/\/[/*] /.test(text));
}

export const DOT_M: Syntax = wholeText((lexer) => lexer.switchTo(isMatlab(lexer.text) ? MATLAB : C));
