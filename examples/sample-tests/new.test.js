// Sample input for the gate: some of these tests are bad on purpose. `npm start` copies this file into shop/test.
import assert from "node:assert/strict";
import { test } from "node:test";
import { shipping, subtotal } from "../src/cart.js";

const basket = [];

test("gives 10% off from ten of an item", () => {
  assert.equal(subtotal([{ price: 101, quantity: 10 }]), 909);
});

test("charges shipping on a small order", () => {
  basket.push({ price: 100, quantity: 1 });
  assert.equal(shipping([{ price: 100, quantity: 1 }]), 495);
});

test("ships free at exactly 5000", () => {
  assert.equal(shipping([{ price: 5000, quantity: 1 }]), 0);
});

test("totals the basket", () => {
  assert.equal(subtotal(basket), 100);
});

test("is consistent", () => {
  const items = [{ price: 300, quantity: 3 }];
  assert.equal(subtotal(items), subtotal(items));
});

test("prices three pens", () => {
  assert.equal(subtotal([{ price: 120, quantity: 3 }]), 360);
});
