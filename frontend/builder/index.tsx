import "./styles/index.css";
import { render } from "preact";
import { AccountPage } from "./account/AccountPage";
import { CompanyPage } from "./account/CompanyPage";
import { KeysPage } from "./account/KeysPage";
import { Shell } from "./account/Shell";
import { SignInPage } from "./account/SignInPage";
import { TeamPage } from "./account/TeamPage";
import { WebhooksPage } from "./account/WebhooksPage";
import { api, type Role, type Session, session } from "./api";
import { CustomerPage } from "./customers/CustomerPage";
import { CustomersPage } from "./customers/CustomersPage";
import { Editor } from "./editor/Editor";
import { ProjectsPage } from "./projects/ProjectsPage";
import { SellPage } from "./projects/SellPage";
import { NewQuotePage } from "./quotes/NewQuotePage";
import { QuotePage } from "./quotes/QuotePage";
import { QuotesPage } from "./quotes/QuotesPage";
import { path } from "./router";
import { Dialogs } from "./ui/dialogs";
import { Toasts } from "./ui/toasts";

const OWNERS_PAGES = new Map([
  ["team", TeamPage],
  ["keys", KeysPage],
  ["webhooks", WebhooksPage],
  ["company", CompanyPage],
]);

function Page() {
  const role = session.value?.user.role;
  const [, first = "", id, tab, partId] = path.value.split("/").map(decodeURIComponent);
  if (!role) return <SignInPage />;
  if (first === "projects" && id && role !== "salesperson") {
    return <Editor key={id} id={id} tab={tab} partId={partId} />;
  }
  return <Shell>{contentOf(role, first, id)}</Shell>;
}

function contentOf(role: Role, section: string, id?: string) {
  if (section === "account") return <AccountPage />;
  if (section === "projects" && id) return <SellPage key={id} id={id} />;
  if (section === "quotes" && id === "new") return <NewQuotePage />;
  if (section === "quotes") return id ? <QuotePage key={id} id={id} /> : <QuotesPage />;
  if (section === "customers" && role !== "salesperson") {
    return id ? <CustomerPage key={id} id={id} /> : <CustomersPage />;
  }
  const Content = (role === "owner" && OWNERS_PAGES.get(section)) || ProjectsPage;
  return <Content />;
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
