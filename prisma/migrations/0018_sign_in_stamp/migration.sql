-- A server keeps the sign-ins and pins that it has read until this stamp moves. Only a later "lastseen" leaves it.
INSERT OR REPLACE INTO "menugate_stamp" VALUES (-3, random() >> 11);

CREATE TRIGGER "menugate_signin_insert_stamp" AFTER INSERT ON "menugate_signin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_signin_update_stamp" AFTER UPDATE OF "id", "masterid", "createdate", "method" ON "menugate_signin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_signin_seen_stamp" AFTER UPDATE OF "lastseen" ON "menugate_signin"
  WHEN coalesce(julianday(NEW."lastseen") < julianday(OLD."lastseen"), true)
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_signin_delete_stamp" AFTER DELETE ON "menugate_signin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_pin_insert_stamp" AFTER INSERT ON "menugate_pin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_pin_update_stamp" AFTER UPDATE ON "menugate_pin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
CREATE TRIGGER "menugate_pin_delete_stamp" AFTER DELETE ON "menugate_pin"
  BEGIN UPDATE "menugate_stamp" SET "value" = random() >> 11 WHERE "id" = -3; END;
