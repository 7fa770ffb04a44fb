/** The dialog that creates a project, empty or from a demo. */
import { Plus } from "lucide-preact";
import type { CreateProjectReply, Demo, ListDemosReply } from "../../shared/openapi";
import { ApiError, api, projectPath } from "../api";
import type { WithDoc } from "../draft/types";
import { CURRENCIES, localeChoices } from "../editor/locales";
import { go } from "../router";
import { slug } from "../text";
import { DialogForm, openDialog } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";
import { useLoad } from "../ui/loading";

type Created = WithDoc<CreateProjectReply>;

const BLANK: Demo = { id: "", name: "Empty project", description: "", imageUrl: "" };
const INITIAL = { demo: BLANK, name: "", currency: "USD", locale: "en_US" };

export function askForNewProject(): void {
  openDialog({ title: "New project", isWide: true, content: <NewProject /> });
}

async function create({ demo, name, ...settings }: typeof INITIAL): Promise<void> {
  if (demo.id) {
    const { project } = await api<Created>("POST", `/demos/${demo.id}/copy`);
    if (name.trim()) await api("PUT", projectPath(project.id), { name });
    go(projectPath(project.id, "/formula"));
    return;
  }
  // An id made from the name gives the product's page a readable address.
  const post = (id?: string) => api<Created>("POST", "/projects", { id, name, settings });
  const { project } = await post(slug(name, "-")).catch((error) => {
    if (!(error instanceof ApiError) || error.status !== 409) throw error;
    return post();
  });
  go(projectPath(project.id, "/options"));
}

function NewProject() {
  const demos = useLoad(() => api<ListDemosReply>("GET", "/demos")).value?.demos ?? [];
  return (
    <DialogForm initial={INITIAL} action="Create project" onSubmit={create}>
      {(bind, { demo, locale }) => (
        <>
          <TextField
            label="Product name"
            placeholder={demo.id ? demo.name : ""}
            required={!demo.id}
            {...bind("name")}
          />
          <fieldset class="field">
            <legend>Start from</legend>
            <div class="templates">
              {[BLANK, ...demos].map((one) => (
                <label key={one.id} class="tile">
                  <input
                    type="radio"
                    name="start"
                    checked={one.id === demo.id}
                    onChange={() => bind("demo").onChange(one)}
                  />
                  <span class="art">
                    {one.imageUrl ? <img src={one.imageUrl} alt="" /> : <Plus />}
                  </span>
                  {one.name}
                </label>
              ))}
            </div>
          </fieldset>
          {!demo.id && (
            <div class="field-row">
              <SelectField label="Currency" choices={CURRENCIES} {...bind("currency")} />
              <SelectField label="Locale" choices={localeChoices(locale)} {...bind("locale")} />
            </div>
          )}
        </>
      )}
    </DialogForm>
  );
}
