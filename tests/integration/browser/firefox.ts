// Firefox as it is installed here. Playwright can drive only its own build, so Puppeteer does it.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { launch } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";

const OFFLINE = {
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "app.update.disabledForTesting": true,
  "browser.region.network.url": "",
  "browser.safebrowsing.provider.mozilla.updateURL": "",
  "browser.topsites.contile.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  // It looks up no name, so whatever these settings miss has nowhere to go.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
};

export function launchFirefox() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["firefox-esr", "firefox"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.FIREFOX_PATH ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Put firefox-esr on PATH, or set FIREFOX_PATH");
  return launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: OFFLINE,
    timeout: 55_000,
  });
}

/** Returns a function that opens a tab. A test's tabs share a profile, and may log no error. */
export function useFirefox() {
  let browser, profile;
  const errors = [];
  beforeAll(async () => void (browser = await launchFirefox()));
  beforeEach(async () => void (profile = await browser.createBrowserContext()));
  afterEach(async () => {
    await profile.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url) => {
    const page = await profile.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(url);
    return page;
  };
}
