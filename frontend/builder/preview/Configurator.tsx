/** Shows the shopper's configurator inside the builder. */
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Failure } from "../../shared/api-types";
import type { ConfiguratorElement } from "../../widget/element";
import type { Source } from "../../widget/source";
import { ApiError, api } from "../api";

/** It loads its product again whenever `revision` changes. */
export function Configurator({ source, revision }: { source: Source; revision?: string }) {
  const host = useRef<HTMLDivElement>(null);
  const element = useRef<ConfiguratorElement>(null);
  useLayoutEffect(() => {
    element.current = document.createElement("cpq-configurator") as ConfiguratorElement;
    element.current.source = source;
    host.current?.replaceChildren(element.current);
  }, [source]);
  useEffect(() => element.current?.reload(), [revision]);
  return <div ref={host} />;
}

/** The call's reply, with a 4xx error as a value, which is how the configurator takes it. */
export function answered<T>(call: Promise<T>): Promise<T | Failure> {
  return call.catch((error) => {
    if (error instanceof ApiError && error.status >= 400 && error.status < 500)
      return error.failure;
    throw error;
  });
}

export function signedInSource(path: string, version?: string): Source {
  return {
    product: () =>
      answered(api("GET", `${path}/storefront${version ? `?version=${version}` : ""}`)),
    price: (body) =>
      answered(api("POST", `${path}/pricing-blocks/calculate`, { ...body, version })),
  };
}
