/** A warning that quotes will name no seller until the company's name is filled in. */
import type { ReadMerchantReply } from "../../shared/openapi";
import { api, session } from "../api";
import { Link } from "../router";
import { useLoad } from "../ui/loading";

/** Shown beforehand, as a quote cannot be changed once it is made. */
export function MissingCompanyName() {
  const { value } = useLoad(() => api<ReadMerchantReply>("GET", "/merchant"));
  if (!value || value.merchant.name) return null;
  const isOwner = session.value?.user?.role === "owner";
  return (
    <p class="notice warning">
      <span>
        New quotes name no seller until {isOwner ? "you fill" : "an owner fills"} in{" "}
        {isOwner ? <Link href="/company">your company’s details</Link> : "the company’s details"}.
      </span>
    </p>
  );
}
