/** Loads the formula language's operators and functions from the server. */
import { signal } from "@preact/signals";
import type { FunctionHelp, OperatorHelp, ReadFormulaSyntaxReply } from "../../shared/openapi";
import { api } from "../api";

export type Entry = OperatorHelp | FunctionHelp;
export type Syntax = Omit<ReadFormulaSyntaxReply, "success">;

/** The operators and functions, from which the palette, the completions and the help are made. */
export const syntax = signal<Syntax>({ operators: [], functions: [] });

export async function loadSyntax(): Promise<void> {
  if (!syntax.peek().functions.length) syntax.value = await api<Syntax>("GET", "/formula-syntax");
}

const SIGNS: Record<string, string> = {
  "*": "×",
  "/": "÷",
  "-": "−",
  "==": "=",
  "!=": "≠",
  "<>": "≠",
  "<=": "≤",
  ">=": "≥",
  "&&": "and",
  "||": "or",
  "!": "not",
};

export function signOf(operator: string): string {
  return SIGNS[operator] ?? operator;
}
