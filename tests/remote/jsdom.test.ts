// @vitest-environment jsdom
import { testOwnWindow } from "./own-window";

testOwnWindow();
