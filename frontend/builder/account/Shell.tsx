/** The top bar and frame of every page outside a project's editor. */
import { ChevronDown, LogOut, UserRound } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { api, session } from "../api";
import { go, Link, path } from "../router";
import { Menu } from "../ui/Menu";
import { attempt } from "../ui/toasts";

const SELLERS_LINKS = { "/": "Projects", "/quotes": "Quotes" };
const EDITORS_LINKS = { ...SELLERS_LINKS, "/customers": "Customers" };
const LINKS = {
  salesperson: SELLERS_LINKS,
  editor: EDITORS_LINKS,
  owner: {
    ...EDITORS_LINKS,
    "/team": "Team",
    "/keys": "API keys",
    "/webhooks": "Webhooks",
    "/company": "Company",
  },
};

export function Shell({ children }: { children: ComponentChildren }) {
  const user = session.value?.user;
  const links = Object.entries(LINKS[user?.role ?? "salesperson"]);
  useEffect(() => {
    if (path.value === "/sign-in") go("/", "replaceState");
  }, []);
  const signOut = async () => {
    await api("DELETE", "/session");
    location.assign("/sign-in");
  };
  return (
    <>
      <header class="top-bar">
        <span class="row brand">
          <img src="/assets/icon.svg" alt="" /> cpq
        </span>
        <nav aria-label="Main">
          {links.map(([href, text]) => (
            <Link key={href} href={href} isCurrent={`/${path.value.split("/")[1]}` === href}>
              {text}
            </Link>
          ))}
        </nav>
        <Menu
          label={`${user?.name}: account menu`}
          items={[
            { text: "Your account", icon: UserRound, run: () => go("/account") },
            { text: "Sign out", icon: LogOut, run: () => attempt(signOut) },
          ]}
        >
          <span class="clipped">{user?.name}</span> <ChevronDown size={14} />
        </Menu>
      </header>
      <main class="page stack">{children}</main>
    </>
  );
}
