/** The page where a salesperson prices a published product. */
import { useMemo } from "preact/hooks";
import type { ReadStorefrontReply } from "../../shared/openapi";
import { api, projectPath, withQuery } from "../api";
import { Configurator, signedInSource } from "../preview/Configurator";
import { Link } from "../router";
import { PageHeading } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";

export function SellPage({ id }: { id: string }) {
  const reply = useLoad(() => api<ReadStorefrontReply>("GET", projectPath(id, "/storefront")));
  const source = useMemo(() => signedInSource(projectPath(id)), [id]);
  return (
    <Loaded load={reply}>
      {({ project }) => (
        <>
          <PageHeading
            title={project.name}
            actions={
              <Link class="button primary" href={withQuery("/quotes/new", { project: id })}>
                Make a quote
              </Link>
            }
          />
          <div class="card">
            <Configurator source={source} />
          </div>
        </>
      )}
    </Loaded>
  );
}
