-- A server keeps the sign-ins and pins that it has read until this stamp moves. Only a later "lastseen" leaves it.
INSERT INTO "menugate_stamp" VALUES (-3, hashtextextended(clock_timestamp()::text || random(), 0) >> 11)
ON CONFLICT ("id") DO UPDATE SET "value" = excluded."value";

-- Once in a transaction: disabling many people ends their sign-ins one by one, and each update of a row slows the next.
CREATE FUNCTION "menugate_stamp_sign_ins"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM set_config('search_path', p.pronamespace::regnamespace || ', pg_temp', true)
  FROM pg_trigger t JOIN pg_proc p ON p.oid = t.tgfoid WHERE t.tgrelid = TG_RELID AND t.tgname = TG_NAME;
  -- The write lock, which every writer takes first, so that none waits for another in a circle.
  PERFORM FROM "menugate_revision" FOR NO KEY UPDATE;
  UPDATE "menugate_stamp" SET "value" = hashtextextended(clock_timestamp()::text || random(), 0) >> 11
  WHERE "id" = -3 AND xmin::text::bigint <> txid_current() % 4294967296;
  RETURN NULL;
END $$;

-- Before the statement, so that the lock is taken ahead of the rows.
CREATE TRIGGER "menugate_signin_stamp"
  BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE OF "id", "masterid", "createdate", "method" ON "menugate_signin"
  EXECUTE FUNCTION "menugate_stamp_sign_ins"();
CREATE TRIGGER "menugate_signin_seen_stamp" AFTER UPDATE OF "lastseen" ON "menugate_signin"
  FOR EACH ROW WHEN (NEW."lastseen" < OLD."lastseen") EXECUTE FUNCTION "menugate_stamp_sign_ins"();
CREATE TRIGGER "menugate_pin_stamp" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "menugate_pin"
  EXECUTE FUNCTION "menugate_stamp_sign_ins"();
