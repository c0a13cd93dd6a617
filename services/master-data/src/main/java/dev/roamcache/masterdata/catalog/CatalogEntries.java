package dev.roamcache.masterdata.catalog;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;

/** The stored catalog. */
@Singleton
class CatalogEntries implements PanacheRepositoryBase<CatalogEntry, String> {}
