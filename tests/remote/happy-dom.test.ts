// @vitest-environment happy-dom
import { testOwnWindow } from "./own-window";

testOwnWindow();
