/** A badge that says whether a project is a draft, published, or changed since. */
import type { Summary } from "../draft/types";

export function StateBadge({ project }: { project: Summary }) {
  if (!project.publishedVersion) return <span class="badge">Draft</span>;
  if (project.hasUnpublishedChanges) return <span class="badge changed">Unpublished changes</span>;
  return <span class="badge live">Published</span>;
}
