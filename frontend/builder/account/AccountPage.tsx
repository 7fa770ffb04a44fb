/** The page where a user changes their own name, email and password. */
import type { ComponentChildren } from "preact";
import { api, type Session, session } from "../api";
import { changedFields } from "../ui/changed-fields";
import { Form } from "../ui/Form";
import { TextField } from "../ui/fields";
import { PageHeading } from "../ui/layout";
import { toast } from "../ui/toasts";

export function AccountPage() {
  return (
    <>
      <PageHeading title="Your account" lead="A new password signs you out everywhere else." />
      <div class="card narrow">
        <AccountForm action="Save" />
      </div>
    </>
  );
}

interface Props {
  action: string;
  isPasswordRequired?: boolean;
  other?: ComponentChildren;
  onSaved?(): void;
}

export function AccountForm({ action, isPasswordRequired, other, onSaved }: Props) {
  const { user, needsCurrentPassword } = session.value ?? {};
  const initial = {
    name: user?.name ?? "",
    email: user?.email ?? "",
    password: "",
    currentPassword: "",
  };
  const save = async (values: typeof initial) => {
    const changes = changedFields(initial, values);
    session.value = await api<Session>("PUT", "/session/account", changes);
    toast(values.password ? "Your password is set." : "Your account is saved.");
    onSaved?.();
  };
  return (
    <Form key={session.value} initial={initial} action={action} other={other} onSubmit={save}>
      {(bind) => (
        <div class="field-row">
          <TextField label="Your name" autocomplete="name" required {...bind("name")} />
          <TextField
            label="Email"
            type="email"
            autocomplete="username"
            required
            {...bind("email")}
          />
          <TextField
            label="New password"
            hint="10 characters or more."
            type="password"
            autocomplete="new-password"
            required={isPasswordRequired}
            {...bind("password")}
          />
          {needsCurrentPassword && (
            <TextField
              label="Current password"
              hint="To change your email or password."
              type="password"
              autocomplete="current-password"
              {...bind("currentPassword")}
            />
          )}
        </div>
      )}
    </Form>
  );
}
