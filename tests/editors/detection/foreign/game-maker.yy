{
  "resourceType": "GMSprite"
}
