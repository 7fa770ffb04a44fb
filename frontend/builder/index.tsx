import "./styles/index.css";
import { render } from "preact";
import { AccountPage } from "./account/AccountPage";
import { CompanyPage } from "./account/CompanyPage";
import { KeysPage } from "./account/KeysPage";
import { Shell } from "./account/Shell";
import { SignInPage } from "./account/SignInPage";
import { TeamPage } from "./account/TeamPage";
import { api, type Session, session } from "./api";
import { Editor } from "./editor/Editor";
import { ProjectsPage } from "./projects/ProjectsPage";
import { SellPage } from "./projects/SellPage";
import { path } from "./router";
import { Dialogs } from "./ui/dialogs";
import { Toasts } from "./ui/toasts";

const OWNERS_PAGES = new Map([
  ["team", TeamPage],
  ["keys", KeysPage],
  ["company", CompanyPage],
]);

function Page() {
  const role = session.value?.user.role;
  const [, first = "", id, tab, partId] = path.value.split("/").map(decodeURIComponent);
  if (!role) return <SignInPage />;
  if (first === "projects" && id && role !== "salesperson") {
    return <Editor key={id} id={id} tab={tab} partId={partId} />;
  }
  const OwnersPage = role === "owner" ? OWNERS_PAGES.get(first) : undefined;
  const Content = first === "account" ? AccountPage : (OwnersPage ?? ProjectsPage);
  return <Shell>{first === "projects" && id ? <SellPage key={id} id={id} /> : <Content />}</Shell>;
}

async function start(): Promise<void> {
  session.value = await api<Session>("GET", "/session").catch(() => null);
  render(
    <>
      <Page />
      <Dialogs />
      <Toasts />
    </>,
    document.getElementById("app") ?? document.body,
  );
}

start();
