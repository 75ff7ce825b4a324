// A schema of two files, and a message of it.
export const FILES = {
  "shop/order.proto": `syntax = "proto3";
package shop;
import "shop/price.proto";
message Order { int32 id = 1; Price price = 2; }
message Refund { string reason = 1; }`,
  "shop/price.proto": `syntax = "proto3";
package shop;
message Price { string currency = 1; }`,
};

export const ORDER = "08960112050a03757364";
export const ORDER_TREE = '1 id int32 150 2 price Price 5 bytes 1 currency string "usd"';
