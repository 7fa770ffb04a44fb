/** Tells TypeScript what importing a style sheet, or a package without types, gives. */
declare module "*.css";

declare module "*.css?text" {
  const text: string;
  export default text;
}

declare module "swagger-ui-dist/swagger-ui-bundle.js" {
  export default function SwaggerUI(options: Record<string, unknown>): void;
}
