// Bundles the front end into the folder named on the command line, or the package's own.
import { createHash } from "node:crypto";
import { copyFile, mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";

const outdir = process.argv[2] ?? "../cpq/web/static";
const target = ["chrome114", "firefox125", "safari17"];

// `import css from "./x.css?text"` gives minified text, for a shadow root to adopt.
const cssAsText = {
  name: "css-as-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\.css\?text$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace("?text", "")),
      namespace: "css-text",
    }));
    bundler.onLoad({ filter: /./, namespace: "css-text" }, async ({ path }) => {
      const options = { entryPoints: [path], bundle: true, minify: true, write: false, target };
      const { outputFiles } = await build(options);
      return { contents: outputFiles[0].text, loader: "text" };
    });
  },
};

const common = {
  outdir,
  target,
  bundle: true,
  minify: true,
  format: "iife",
  loader: { ".woff2": "file" },
  legalComments: "linked",
  plugins: [cssAsText],
  logLevel: "warning",
};

/**
 * Writes one chunk of the widget, and returns its file's name and its sources. Shops load the first
 * script as a classic one, which nothing can import from. So a chunk exports a function, which
 * widget/chunks/loader.ts calls with the contents of widget/chunks/core.ts.
 */
async function buildChunk(name) {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: [`widget/chunks/${name}/index.ts`],
    format: "cjs",
    external: ["*/core", "preact/jsx-runtime"],
    banner: { js: "export default (core) => { const module = {}, require = () => core;" },
    footer: { js: "return module.exports; };" },
    legalComments: "eof",
    metafile: true,
    write: false,
  });
  // esbuild's own hash takes in paths, so two servers of one release could disagree on it.
  const [{ text }] = outputFiles;
  const file = `${name}-${createHash("sha256").update(text).digest("hex").slice(0, 12)}.js`;
  await writeFile(join(outdir, "chunks", file), text);
  return { name, file, sources: Object.keys(metafile.inputs) };
}

/** Writes the widget's first script, a chunk for each folder in widget/chunks/, and its words. */
async function buildWidget() {
  await mkdir(join(outdir, "chunks"));
  const entries = await readdir("widget/chunks", { withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory());
  const chunks = await Promise.all(folders.map(({ name }) => buildChunk(name)));
  const files = Object.fromEntries(chunks.map(({ name, file }) => [name, file]));
  const { metafile } = await build({
    ...common,
    entryPoints: { widget: "widget/index.ts" },
    define: { CHUNK_FILES: JSON.stringify(files) },
    metafile: true,
  });
  for (const { name, sources } of chunks) {
    const twice = sources.filter((source) => source in metafile.inputs).join(", ");
    if (twice) {
      const advice = "Share code through widget/chunks/core.ts, and import only a chunk's types.";
      throw new Error(`The first script and the ${name} chunk both hold ${twice}. ${advice}`);
    }
  }
  for (const name of ["de.json", "es.json", "fr.json"]) {
    await copyFile(join("widget/words", name), join(outdir, `words-${name}`));
  }
}

await rm(outdir, { recursive: true, force: true });
await build({
  ...common,
  entryPoints: {
    builder: "builder/index.tsx",
    page: "pages/page.css",
    documents: "documents/index.css",
    "api-reference": "pages/api-reference.ts",
  },
});
await buildWidget();
await copyFile("pages/icon.svg", join(outdir, "icon.svg"));

// A PDF embeds TrueType fonts, which the web font's package does not have.
const inter = "node_modules/@expo-google-fonts/inter";
await copyFile(`${inter}/400Regular/Inter_400Regular.ttf`, join(outdir, "quote-regular.ttf"));
await copyFile(`${inter}/600SemiBold/Inter_600SemiBold.ttf`, join(outdir, "quote-bold.ttf"));
await copyFile(`${inter}/LICENSE_FONT`, join(outdir, "quote-fonts.LEGAL.txt"));
