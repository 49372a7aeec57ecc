import assert from "node:assert/strict";
import { test } from "node:test";
import { subtotal } from "../src/cart.js";

test("multiplies price by quantity", () => {
  assert.equal(subtotal([{ price: 250, quantity: 2 }]), 500);
});
