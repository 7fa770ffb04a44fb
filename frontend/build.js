// Bundles the front end into the folder named on the command line, or the package's own.
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { minify } from "terser";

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

await rm(outdir, { recursive: true, force: true });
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
await build({
  ...common,
  entryPoints: {
    builder: "builder/index.tsx",
    page: "pages/page.css",
    documents: "documents/index.css",
    "api-reference": "pages/api-reference.ts",
  },
});
// The widget has a size limit, and calls of h() are shorter than those of the automatic runtime.
await build({
  ...common,
  entryPoints: { widget: "widget/index.ts" },
  tsconfigRaw: { compilerOptions: { jsxFactory: "h", jsxFragmentFactory: "Fragment" } },
  inject: ["widget/jsx.ts"],
});
// Properties that never leave the widget, so they can be shortened. None may be read from a reply,
// be a key of the words, be one of the browser's own that is in use, or be looked up by a string.
const innerNames =
  `aside awaitsPrice below buttons card change choices confirm context counts decimal group
  disabledBy disables extras hides host isAdding isBrief isBusy isChosen isHidden
  isKept isOpen isRadio isReady isTexture isTouched isUnreadable isUpright item
  keepAndClose kept lastPriced link look notice offer offers onQuote onToggle option
  outcome pending prepare problems props refresh remark remedies renew report reprice
  request resolved room saved say scale selling session shownIds shownWith side stop
  subject tell translated turn typed update usableUntil variable wiring words`.split(/\s+/);
// Terser's output gzips smaller than esbuild's own, and smallest with these options.
const widget = join(outdir, "widget.js");
const squeezed = await minify(await readFile(widget, "utf8"), {
  ecma: 2022,
  compress: { passes: 2, inline: 1, keep_fargs: false, lhs_constants: false, pure_getters: true },
  mangle: { properties: { builtins: true, regex: new RegExp(`^(${innerNames.join("|")})$`) } },
});
await writeFile(widget, squeezed.code);
await copyFile("pages/icon.svg", join(outdir, "icon.svg"));
for (const name of ["de.json", "es.json", "fr.json"]) {
  await copyFile(join("widget/words", name), join(outdir, `words-${name}`));
}

// A PDF embeds TrueType fonts, which the web font's package does not have.
const inter = "node_modules/@expo-google-fonts/inter";
await copyFile(`${inter}/400Regular/Inter_400Regular.ttf`, join(outdir, "quote-regular.ttf"));
await copyFile(`${inter}/600SemiBold/Inter_600SemiBold.ttf`, join(outdir, "quote-bold.ttf"));
await copyFile(`${inter}/LICENSE_FONT`, join(outdir, "quote-fonts.LEGAL.txt"));
