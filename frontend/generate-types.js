// Writes shared/openapi.d.ts: a TypeScript type for each schema in the server's OpenAPI document.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { registerHooks } from "node:module";
import ts from "typescript-5";

// openapi-typescript writes through the compiler's API, which TypeScript 7 does not have.
registerHooks({
  resolve: (name, context, next) => next(name === "typescript" ? "typescript-5" : name, context),
});
const { default: openapiTS, astToString } = await import("openapi-typescript");

const printDocument = "from cpq.web.app import openapi_text; print(openapi_text())";
const python = existsSync("../.venv/bin/python") ? ".venv/bin/python" : "python";
const document = JSON.parse(
  execFileSync(python, ["-c", printDocument], { cwd: "..", maxBuffer: Infinity }),
);
const types = await openapiTS(
  { ...document, paths: {} },
  {
    rootTypes: true,
    rootTypesNoSchemaPrefix: true,
    rootTypesKeepCasing: true,
    emptyObjectsUnknown: true,
    inject: 'import type { Decimal } from "./json";',
    transform: ({ type }) =>
      ["number", "integer"].includes(type) ? ts.factory.createTypeReferenceNode("Decimal") : null,
  },
);
const heading = "// Made by `npm run types` from the server's reply records. Do not edit.\n";
await writeFile("shared/openapi.d.ts", heading + astToString(types));
