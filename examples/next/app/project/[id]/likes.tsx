"use client";
import { useOn, useScope, useWatch } from "gargoyle-flags/react";

export function Likes() {
  const scope = useScope("likes").init("liked");
  const likes = useWatch("liked", undefined, scope);
  useOn("liked", () => console.log("Thank you"), { session: scope });
  return (
    <button
      id={scope.ns("button")}
      onClick={() => scope.trigger("liked")}
    >{`Likes: ${likes}`}</button>
  );
}
