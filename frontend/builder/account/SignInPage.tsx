/** The sign-in form. */
import { useLayoutEffect } from "preact/hooks";
import { api, type Session, session } from "../api";
import { Form } from "../ui/Form";
import { TextField } from "../ui/fields";

export function SignInPage({ hasEnded }: { hasEnded: boolean }) {
  useLayoutEffect(() => {
    const { title } = document;
    document.title = "Sign in · cpq";
    return () => {
      document.title = title;
    };
  }, []);
  const signIn = async (credentials: { email: string; password: string }) => {
    session.value = await api<Session>("POST", "/session", credentials);
  };
  return (
    <main class="sign-in card stack">
      <img src="/assets/icon.svg" alt="" />
      <h1>Sign in to cpq</h1>
      {location.search.includes("link=spent") && (
        <p class="notice">That link has been used or has expired. Sign in, or get a new one.</p>
      )}
      {hasEnded && <p class="notice">You were signed out. Sign in to carry on where you were.</p>}
      <Form initial={{ email: "", password: "" }} action="Sign in" onSubmit={signIn}>
        {(bind) => (
          <>
            <TextField
              label="Email"
              type="email"
              autocomplete="username"
              required
              {...bind("email")}
            />
            <TextField
              label="Password"
              type="password"
              autocomplete="current-password"
              required
              {...bind("password")}
            />
          </>
        )}
      </Form>
      <p class="hint">
        No password, or forgot it? Ask an owner for a sign-in link, or run{" "}
        <code>cpq user link</code> on the server.
      </p>
    </main>
  );
}
