// Tests that are each one visit to the page.

import { after, test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import { launch, User } from "./browser";

const browser = await launch();
after(() => browser.close());

export function visit(
  name: string,
  script: string | undefined,
  act: (user: User) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const user = await User.arrive(browser, script, options);
    try {
      await act(user);
    } finally {
      await user.leave();
    }
  });
}
