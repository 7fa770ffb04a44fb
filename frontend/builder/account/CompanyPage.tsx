/** The page for the seller's name, address, logo and quote terms. */
import type { Merchant, ReadMerchantReply } from "../../shared/openapi";
import { api } from "../api";
import { changedFields } from "../ui/changed-fields";
import { Form } from "../ui/Form";
import { NumberField, TextField } from "../ui/fields";
import { PageHeading } from "../ui/layout";
import { Loaded, useFreshLoad } from "../ui/loading";
import { PictureField } from "../ui/PictureField";
import { toast } from "../ui/toasts";

export function CompanyPage() {
  const reply = useFreshLoad(() => api<ReadMerchantReply>("GET", "/merchant"));
  const save = async (merchant: Merchant, stored: Merchant) => {
    await api("PUT", "/merchant", changedFields(stored, merchant));
    toast("The company's details are saved.");
    reply.reload();
  };
  return (
    <>
      <PageHeading title="Company" lead="Shown on your products' own pages, and on new quotes." />
      <div class="card narrow">
        <Loaded load={reply}>
          {({ merchant }) => (
            <Form initial={merchant} action="Save" onSubmit={save}>
              {(bind, { logoUrl }) => (
                <>
                  <TextField label="Company name" autocomplete="organization" {...bind("name")} />
                  <TextField label="Address" lines={4} {...bind("address")} />
                  <fieldset class="field">
                    <legend>Logo</legend>
                    <PictureField
                      subject="logo"
                      isLarge
                      value={logoUrl}
                      onChange={(url) => bind("logoUrl").onChange(url ?? "")}
                    />
                  </fieldset>
                  <NumberField
                    label="Quotes are valid for"
                    unit="days"
                    locale={navigator.language}
                    {...bind("quoteValidDays")}
                  />
                  <TextField
                    label="Terms on every quote"
                    hint="Payment, delivery, your tax number."
                    lines={3}
                    {...bind("quoteTerms")}
                  />
                </>
              )}
            </Form>
          )}
        </Loaded>
      </div>
    </>
  );
}
